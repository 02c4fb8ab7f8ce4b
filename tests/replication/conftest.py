import shutil

import pytest

from remate.cli.rehearsal.cluster import Nats
from support.cluster import Node


@pytest.fixture
def start_nats(tmp_path):
    started = []

    def start(size=1, more=""):
        (folder := tmp_path / f"nats{len(started)}").mkdir()
        started.append(Nats(folder, size, more))
        return started[-1]

    yield start
    for nats in started:
        nats.kill()


@pytest.fixture
def node(tmp_path):
    """`journal` gives more keys of that table, and `data` a folder to copy."""
    started = []

    def start(nats, journal=None, data=None, **settings):
        journal = {"nats": nats.urls, "replicas": len(nats.urls)} | (journal or {})
        started.append(Node(tmp_path / f"node{len(started)}", journal=journal, **settings))
        if data:
            shutil.copytree(data, started[-1].data)
        return started[-1].start()

    yield start
    for one in started:
        one.kill()
