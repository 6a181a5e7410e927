"""Usage: grpc_client.py PORT CASE. Prints what a grpcio caller on the loopback address sees."""

import queue
import sys

import grpc
from grpc_health.v1 import health_pb2, health_pb2_grpc

channel = grpc.insecure_channel(f"127.0.0.1:{sys.argv[1]}", [("grpc.enable_http_proxy", 0)])


def unary(method):
    return channel.unary_unary(f"/t/{method}")


def converse(method, timeout=None):
    """Sends each message only once the one before it has been answered."""
    outbox = queue.SimpleQueue()
    replies = channel.stream_stream(f"/t/{method}")(iter(outbox.get, None), timeout=timeout)
    for message in (b"one", b"two"):
        outbox.put(message)
        assert next(replies) == message
    if timeout is None:
        outbox.put(None)
    return list(replies)


def many(method, message):
    calls = [unary(method).future(message) for _ in range(50)]
    return {call.result() for call in calls}


def cancel():
    for _ in range(500):
        unary("Echo").future(b"").cancel()
    return unary("Echo")(b"after")


CASES = {
    "large": lambda: many("Echo", b"x" * 2**20) == {b"x" * 2**20},
    "compressed": lambda: unary("Echo")(b"x" * 9999, compression=grpc.Compression.Gzip)[:3],
    "chat": lambda: converse("Chat"),
    "deadline": lambda: converse("Chat", timeout=1),
    "cancel": cancel,
    "refuse": lambda: unary("Refuse")(b""),
    "unknown": lambda: unary("Unknown")(b""),
    "die": lambda: unary("Die")(b""),
    "dieInStream": lambda: converse("DieInStream"),
    "connections": lambda: len(many("Peer", b"")),
    "timeLeft": lambda: int(unary("TimeLeft")(b"", timeout=90)),
    "health": lambda: health_pb2_grpc.HealthStub(channel).Check(health_pb2.HealthCheckRequest()),
}

try:
    print(CASES[sys.argv[2]]())
except grpc.RpcError as error:
    print(error.code().name)
    if error.code() == grpc.StatusCode.NOT_FOUND:
        print(ascii(error.details()), dict(error.trailing_metadata())["reason-bin"])
