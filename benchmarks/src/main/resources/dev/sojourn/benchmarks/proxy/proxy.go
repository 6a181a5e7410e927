// Go's standard reverse proxy, with enough idle connections and a pool of copy buffers.
package main

import (
	"io"
	"log"
	"net/http"
	"net/http/httputil"
	"net/url"
	"sync"
)

type buffers struct{ sync.Pool }

func (b *buffers) Get() []byte      { return b.Pool.Get().(*[32 << 10]byte)[:] }
func (b *buffers) Put(bytes []byte) { b.Pool.Put((*[32 << 10]byte)(bytes)) }

func proxyTo(host string, protocols *http.Protocols) http.Handler {
	proxy := httputil.NewSingleHostReverseProxy(&url.URL{Scheme: "http", Host: host})
	proxy.Transport = &http.Transport{MaxIdleConnsPerHost: 5000, DisableCompression: true, Protocols: protocols}
	proxy.BufferPool = &buffers{sync.Pool{New: func() any { return new([32 << 10]byte) }}}
	proxy.ErrorLog = log.New(io.Discard, "", 0)
	return proxy
}

func main() {
	var http2, both http.Protocols
	http2.SetUnencryptedHTTP2(true)
	both.SetUnencryptedHTTP2(true)
	both.SetHTTP1(true)
	plain, grpc := proxyTo("127.0.0.1:@BACKEND@", nil), proxyTo("127.0.0.1:@BACKEND+1@", &http2)
	route := func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodPost {
			grpc.ServeHTTP(w, r)
		} else {
			plain.ServeHTTP(w, r)
		}
	}
	server := http.Server{Addr: "127.0.0.1:@PORT@", Handler: http.HandlerFunc(route), Protocols: &both}
	log.Fatal(server.ListenAndServe())
}
