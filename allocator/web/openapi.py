"""What the OpenAPI document says beyond the routes' own types."""

from functools import cache
from typing import Any

from fastapi import FastAPI

from allocator.api.models.published import Column
from allocator.web.requests import EXAMPLE_ROW

DESCRIPTION = """Allocate, check and explain Great Britain's distribution (DUoS) tariffs.

Every decision is in the audit trail before it is answered. A row that cannot be read or decided is a result with
status `error`; a request that cannot be used is a 4xx that names the field. `GET /api/health` gives the limits.
"""
_ROW = "PortfolioRow"


def describe(app: FastAPI, columns: list[Column]) -> None:
    generate = app.openapi

    @cache
    def document() -> dict[str, Any]:
        described: dict[str, Any] = _with_row_references(generate())
        # Any scalar is allowed anywhere, because a bad cell is a result and not a bad request.
        cell = {"type": ["string", "number", "boolean", "null"]}
        described["components"]["schemas"][_ROW] = {
            "type": "object",
            "description": "The columns of a portfolio file. A column that is absent, null or empty is blank.",
            "properties": {column.name: cell | {"description": _meaning(column)} for column in columns},
            "additionalProperties": cell,
            "examples": [EXAMPLE_ROW],
        }
        described["components"]["securitySchemes"] = {
            "token": {"type": "http", "scheme": "bearer", "description": "Only if the service was started with one."}
        }
        return described | {"security": [{}, {"token": []}]}

    app.openapi = document  # type: ignore[method-assign]


def _with_row_references(node: Any) -> Any:
    if isinstance(node, list):
        return [_with_row_references(each) for each in node]
    if not isinstance(node, dict):
        return node
    if node.get("title") == _ROW:
        return {"$ref": f"#/components/schemas/{_ROW}"} | {key: node[key] for key in ("description",) if key in node}
    return {key: _with_row_references(value) for key, value in node.items()}


def _meaning(column: Column) -> str:
    takes = {
        "choice": f" One of {', '.join(column.values)}.",
        "flag": " true or false, or yes or no.",
        "date": " A date such as 2025-06-01.",
        "number": f" In {column.unit}." if column.unit else "",
    }
    return column.means + takes.get(column.type, "")
