"""The routes of RealServersIT in WSGI."""


def app(environ, start):
    match environ["PATH_INFO"]:
        case "/crash":
            raise RuntimeError("asked to")
        case "/deny":
            start("401 Unauthorized", [("Content-Length", "2")])
            return [b"no"]
        case "/stream":
            start("200 OK", [])
            return iter([b"one", b"two"])
    body = environ["QUERY_STRING"].encode("latin-1") + environ["wsgi.input"].read()
    start("200 OK", [("Content-Length", str(len(body)))])
    return [body]
