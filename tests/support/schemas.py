"""A small schema with each kind of annotation."""

from dataclasses import dataclass, field
from typing import Annotated

import inigram


@dataclass
class Database:
    host: Annotated[str, inigram.Comment("Where it runs.\n!include nothing")]
    max_size: Annotated[int, inigram.Name("max-size")] = 1
    tags: Annotated[list[str], inigram.Separator(",")] = field(default_factory=list)


@dataclass
class Settings:
    db: Annotated[Database, inigram.Comment("The database")]
    debug: bool = False
