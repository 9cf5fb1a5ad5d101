"""Using pydantic models as schemas. Importing a module of this package imports pydantic.

pydantic validates and serializes. What it expects comes from its core schema, in which it has
already resolved forward references, aliases, generics and `NewType`s.

`core` reads that schema. `shaping` turns a file's values into the model's input, and `validating`
maps pydantic's errors back to the file. `dumping` turns the result of `model_dump` into values.
"""
