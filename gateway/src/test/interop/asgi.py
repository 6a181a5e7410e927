"""The routes of RealServersIT in Starlette, which FastAPI is built on."""

import asyncio

from starlette.applications import Starlette
from starlette.responses import Response, StreamingResponse
from starlette.routing import Route


async def answer(request):
    match request.url.path:
        case "/crash":
            raise RuntimeError("asked to")
        case "/deny":
            return Response("no", 401)
        case "/stream":
            return StreamingResponse(iter(["one", "two"]))
        case "/generate":
            await request.body()
            print("generating", flush=True)
            while not await request.is_disconnected():
                await asyncio.sleep(0.02)
    return Response(request.scope["query_string"] + await request.body())


app = Starlette(routes=[Route("/{path:path}", answer, methods=["GET", "POST", "PUT"])])
