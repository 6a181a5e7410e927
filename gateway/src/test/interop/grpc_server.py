"""A gRPC server for GrpcioIT. Its messages are plain bytes."""

import os
from concurrent.futures import ThreadPoolExecutor

import grpc


def refuse(request, context):
    context.set_trailing_metadata([("reason-bin", b"\x00\xff")])
    context.abort(grpc.StatusCode.NOT_FOUND, "café 100%")


def die_in_stream(requests, context):
    yield next(requests)
    next(requests)
    os._exit(1)


METHODS = {
    "Echo": grpc.unary_unary_rpc_method_handler(lambda request, context: request),
    "Chat": grpc.stream_stream_rpc_method_handler(lambda requests, context: requests),
    "Refuse": grpc.unary_unary_rpc_method_handler(refuse),
    "Peer": grpc.unary_unary_rpc_method_handler(lambda request, context: context.peer().encode()),
    "TimeLeft": grpc.unary_unary_rpc_method_handler(
        lambda request, context: b"%d" % context.time_remaining()
    ),
    "Die": grpc.unary_unary_rpc_method_handler(lambda request, context: os._exit(1)),
    "DieInStream": grpc.stream_stream_rpc_method_handler(die_in_stream),
}

server = grpc.server(ThreadPoolExecutor(64), [grpc.method_handlers_generic_handler("t", METHODS)])
port = server.add_insecure_port("127.0.0.1:0")
server.start()
print(f"127.0.0.1:{port}", flush=True)
server.wait_for_termination()
