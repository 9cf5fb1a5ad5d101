"""In a dialect without sections, a schema's own fields are the file's keys."""

from dataclasses import dataclass

import pytest

import inigram
from support.dialects import DIALECTS

FLAT = [name for name, dialect in DIALECTS.items() if not dialect.has_sections]


@dataclass
class Server:
    host: str
    port: int = 80
    debug: bool = False


@pytest.mark.parametrize("name", FLAT)
def test_an_instance_is_read_and_written(name):
    assert inigram.loads("host=a\nport=8\n", name, schema=Server) == Server("a", 8)
    server = Server("it's $me # ok", 81, True)
    assert inigram.loads(inigram.dumps(server, name), name, schema=Server) == server
    assert inigram.loads(inigram.template(Server, name), name)[""].keys() == {"port", "debug"}


@pytest.mark.parametrize("name", FLAT)
def test_a_misfit_has_its_line(name):
    with pytest.raises(inigram.SchemaError, match=":2:"):
        inigram.loads("host=a\nport=x\n", name, schema=Server)
