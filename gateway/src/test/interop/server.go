// The routes of RealServersIT, in HTTP/1.1 and in HTTP/2 without TLS.
package main

import (
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
)

func answer(w http.ResponseWriter, r *http.Request) {
	switch r.URL.Path {
	case "/crash":
		panic(http.ErrAbortHandler)
	case "/deny":
		w.WriteHeader(http.StatusUnauthorized)
		io.WriteString(w, "no")
	case "/stream":
		io.WriteString(w, "one")
		w.(http.Flusher).Flush()
		io.WriteString(w, "two")
	case "/generate":
		io.Copy(io.Discard, r.Body)
		fmt.Println("generating")
		<-r.Context().Done()
	default:
		body, _ := io.ReadAll(r.Body)
		w.Write(append([]byte(r.URL.RawQuery), body...))
	}
}

func main() {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(listener.Addr())
	server := http.Server{Handler: http.HandlerFunc(answer), Protocols: new(http.Protocols)}
	server.Protocols.SetHTTP1(true)
	server.Protocols.SetUnencryptedHTTP2(true)
	log.Fatal(server.Serve(listener))
}
