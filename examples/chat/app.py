"""A chat function with OpenAI's API. The model is emulated, so it needs no GPU and hardly any CPU.

The prefill of all requests shares one emulated core, so load delays the first token. The later
tokens come at a fixed pace, as they do from a server that decodes in batches.
"""

import asyncio
import itertools
import json
import time
import uuid
from collections.abc import AsyncIterator

from fastapi import FastAPI
from fastapi.responses import StreamingResponse
from pydantic import BaseModel, Field

from shared_core import SharedCore

PREFILL_SECONDS = 0.2
TOKEN_SECONDS = 0.1
DEFAULT_TOKENS = 20
MAX_TOKENS = 4096
MAX_MESSAGES = 1000
WORDS = "This answer is emulated, and comes one word at a time.".split()

app = FastAPI()
core = SharedCore()


class Message(BaseModel):
    role: str
    content: str | list | None = None


class ChatRequest(BaseModel):
    model: str
    messages: list[Message] = Field(min_length=1, max_length=MAX_MESSAGES)
    stream: bool = False
    max_tokens: int | None = Field(None, ge=1, le=MAX_TOKENS)
    max_completion_tokens: int | None = Field(None, ge=1, le=MAX_TOKENS)


@app.post("/v1/chat/completions")
async def complete(request: ChatRequest):
    tokens = generate(request.max_completion_tokens or request.max_tokens or DEFAULT_TOKENS)
    answer = {"id": f"chatcmpl-{uuid.uuid4().hex}", "created": int(time.time()), "model": request.model}
    if request.stream:
        return StreamingResponse(events(answer, tokens), media_type="text/event-stream")
    message = {"role": "assistant", "content": "".join([token async for token in tokens])}
    choice = {"index": 0, "message": message, "finish_reason": "length"}
    return {**answer, "object": "chat.completion", "choices": [choice]}


async def generate(count: int) -> AsyncIterator[str]:
    await core.serve(PREFILL_SECONDS)
    yield WORDS[0]
    for word in itertools.islice(itertools.cycle(WORDS), 1, count):
        await asyncio.sleep(TOKEN_SECONDS)
        yield " " + word


async def events(answer: dict, tokens: AsyncIterator[str]) -> AsyncIterator[str]:
    def event(delta: dict, finish_reason: str | None = None) -> str:
        choice = {"index": 0, "delta": delta, "finish_reason": finish_reason}
        chunk = {**answer, "object": "chat.completion.chunk", "choices": [choice]}
        return f"data: {json.dumps(chunk)}\n\n"

    # The role goes with the first token. Sent ahead of it, it would end the SLO's latency early.
    yield event({"role": "assistant", "content": await anext(tokens)})
    async for token in tokens:
        yield event({"content": token})
    yield event({}, "length")
    yield "data: [DONE]\n\n"
