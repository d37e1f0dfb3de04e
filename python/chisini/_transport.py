"""Requests to the API, and what their replies mean."""

import http.client
import json
import random
import time
import urllib.error
import urllib.request
from abc import ABC, abstractmethod
from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlencode

from ._errors import Error, InputError, JobError, Position, ServiceError

Json = dict[str, Any]


@dataclass
class Reply:
    status: int
    body: bytes
    retry_after: str = ""

    def error(self) -> Error:
        try:
            problem = json.loads(self.body)
            code, detail, place = problem["code"], problem["detail"], problem.get("position")
        except (ValueError, KeyError, TypeError):
            return ServiceError("http", f"the status was {self.status}, and not from Chisini's API")
        if code == "timeout":
            return JobError(code, detail)
        position = Position(place["line"], place["column"], place["excerpt"]) if place else None
        kind = InputError if self.status in (400, 413, 422) else ServiceError
        return kind(code, detail, position)


class Transport(ABC):
    @abstractmethod
    def send(self, method: str, path: str, body: bytes | None, headers: dict[str, str]) -> Reply:
        """One exchange with the API."""

    def session(self) -> AbstractContextManager[None]:
        """Encloses requests that belong together."""
        return nullcontext()

    def fetch(self, path: str, parameters: Mapping[str, object]) -> bytes:
        return self.request("GET", path + query(parameters))

    def call(
        self, method: str, path: str, body: Json | None = None, headers: Json | None = None
    ) -> Json:
        answer: Json = json.loads(self.request(method, path, body, headers))
        return answer

    def request(
        self, method: str, path: str, body: Json | None = None, headers: Json | None = None
    ) -> bytes:
        # Numbers of Sage and NumPy pass for Python's own in a notebook.
        data = None if body is None else json.dumps(body, default=_number).encode()
        reply = self.send(
            method, path, data, {"Content-Type": "application/json", **(headers or {})}
        )
        if reply.status >= 300:
            raise reply.error()
        return reply.body


def _number(value: Any) -> int | float:
    return value.__index__() if hasattr(value, "__index__") else float(value)


def query(parameters: Mapping[str, object]) -> str:
    def spell(value: object) -> str:
        if isinstance(value, list | tuple):
            return ",".join(map(spell, value))
        return str(value).lower() if isinstance(value, bool) else str(value)

    given = {name: spell(value) for name, value in parameters.items() if value is not None}
    return f"?{urlencode(given)}" if given else ""


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """A redirect would take the token elsewhere, and turn a POST into a GET."""

    def redirect_request(self, *_: Any, **__: Any) -> None:
        return None


class Network(Transport):
    """Every request may be repeated: a submission has an idempotency key, and no other adds a job."""

    # A proxy answers with 502 or 504 while the service restarts.
    PASSING = (429, 502, 503, 504)
    # A request that waits for a job is answered within seconds. Others may compute for long.
    SILENCE_SECONDS = 120

    def __init__(self, url: str, token: str | None, patience: float) -> None:
        self._url = (url if "://" in url else f"http://{url}").rstrip("/")
        self._headers = {"Authorization": f"Bearer {token.strip()}"} if token else {}
        self._patience = float(patience)
        self._opener = urllib.request.build_opener(_NoRedirects)
        self._has_answered = False

    def send(self, method: str, path: str, body: bytes | None, headers: dict[str, str]) -> Reply:
        request = urllib.request.Request(
            self._url + path, body, {**self._headers, **headers}, method=method
        )
        deadline, pause = None, 0.1
        while True:
            try:
                reply = self._exchange(
                    request, self.SILENCE_SECONDS if "Prefer" in headers else None
                )
            except (OSError, http.client.HTTPException) as error:
                cause = getattr(error, "reason", error)
                failure = ServiceError("unreachable", f"{self._url} does not answer: {cause}")
                # Waiting does not mend a wrong address or a bad certificate.
                if not self._has_answered and not isinstance(cause, ConnectionResetError):
                    raise failure from None
                reply = None
            if reply and reply.status not in self.PASSING:
                return reply
            deadline = deadline or time.monotonic() + self._patience
            advised = int(reply.retry_after) if reply and reply.retry_after.isdecimal() else 0
            delay = max(advised, pause) * random.uniform(1, 1.25)
            if time.monotonic() + delay > deadline:
                raise reply.error() if reply else failure
            time.sleep(delay)
            pause = min(2 * pause, 5)

    def _exchange(self, request: urllib.request.Request, timeout: float | None) -> Reply:
        try:
            response = self._opener.open(request, timeout=timeout)
        except urllib.error.HTTPError as refusal:
            response = refusal
        self._has_answered = True
        with response:
            return Reply(response.status, response.read(), response.headers.get("Retry-After", ""))
