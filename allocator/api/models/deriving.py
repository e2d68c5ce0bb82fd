"""Models made from the dataclasses that the jobs return, so that a field is declared in one place."""

import operator
from dataclasses import fields
from decimal import Decimal
from functools import reduce
from types import UnionType
from typing import Annotated, Any, get_args, get_origin, get_type_hints

from pydantic import ConfigDict, Field, PlainSerializer, create_model

Pounds = Annotated[Decimal, PlainSerializer(float, return_type=float, when_used="json")]

_ALIASES = {"first": "from", "last": "to"}
_models: dict[Any, Any] = {Decimal: Pounds}


def model_of(source: type, name: str | None = None, doc: str | None = None, /, **changes: Any) -> Any:
    """A change is a field's description, a type that replaces or adds the field, or None to leave it out.

    A later model that holds `source` holds this model of it.
    """
    hints = get_type_hints(source)
    types = {each.name: _in_models(hints[each.name]) for each in fields(source)}
    for field, change in changes.items():
        types[field] = described(types[field], change) if isinstance(change, str) else change
    declared: dict[str, Any] = {
        field: Annotated[kind, Field(alias=_ALIASES[field])] if field in _ALIASES else kind
        for field, kind in types.items()
        if kind is not None
    }
    config = ConfigDict(from_attributes=True)
    _models[source] = create_model(name or source.__name__, __doc__=doc, __config__=config, **declared)
    return _models[source]


def described(kind: Any, description: str) -> Any:
    return Annotated[kind, Field(description=description)]


def _in_models(kind: Any) -> Any:
    if get_origin(kind) is UnionType:
        return reduce(operator.or_, map(_in_models, get_args(kind)))
    if get_origin(kind) in (tuple, list):
        return list.__class_getitem__(_in_models(get_args(kind)[0]))
    return _models.get(kind, kind)
