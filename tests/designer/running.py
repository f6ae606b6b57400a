"""`geargen design`, started as a user starts it, on a loopback port that the system gave."""

import json
import re
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import urlsplit


@dataclass
class Server:
    address: str
    folder: Path
    process: subprocess.Popen

    @property
    def port(self):
        return urlsplit(self.address).port

    @property
    def prefix(self):
        return urlsplit(self.address).path

    def request(self, method, path, body=None, **headers):
        """The status and the body. A path that starts with a slash lacks the token."""
        line = HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            line.request(method, path if path.startswith("/") else self.prefix + path, body, headers)
            response = line.getresponse()
            return response.status, response.read()
        finally:
            line.close()

    def post(self, path, **body):
        status, answer = self.request("POST", path, json.dumps(body))
        assert status == 200, answer
        return json.loads(answer) if answer[:2] == b'{"' else answer

    def get(self, path):
        return json.loads(self.request("GET", path)[1])


@contextmanager
def designer(folder, *words):
    command = [sys.executable, "-m", "geargen", "design", "--no-browser", *map(str, words)]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            found = re.search(r"http://\S+", process.stdout.readline())
            assert found, process.stderr.read()
            yield Server(found[0], Path(folder), process)
        finally:
            process.terminate()
            errors = process.communicate(timeout=60)[1]
    assert "Traceback" not in errors, errors
