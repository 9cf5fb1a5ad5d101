"""An attribute whose container is made only if it is used."""

from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")


class Lazy(Generic[T]):
    """Gives each instance its own empty container, on first use.

    A read of a small file needs few of its containers, and would spend a tenth of its time on
    making the others.
    """

    def __init__(self, make: Callable[[], T]) -> None:
        self._make = make

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, instance: object, owner: type) -> T:
        container = self._make()
        if instance is not None:
            setattr(instance, self._name, container)
        return container
