// Go's standard reverse proxy, with enough idle connections and a pool of copy buffers.
package main

import (
	"log"
	"net/http"
	"net/http/httputil"
	"net/url"
	"sync"
)

type buffers struct{ sync.Pool }

func (b *buffers) Get() []byte      { return b.Pool.Get().(*[32 << 10]byte)[:] }
func (b *buffers) Put(bytes []byte) { b.Pool.Put((*[32 << 10]byte)(bytes)) }

func main() {
	proxy := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: "127.0.0.1:@BACKEND@"})
	proxy.Transport = &http.Transport{MaxIdleConnsPerHost: 256, DisableCompression: true}
	proxy.BufferPool = &buffers{sync.Pool{New: func() any { return new([32 << 10]byte) }}}
	log.Fatal(http.ListenAndServe("127.0.0.1:@PORT@", proxy))
}
