"""Pickles and checkpoints that a release wrote, each with what followed from it then.

A record is a line of JSON: the expression that made an object, its pickle, and a list of
expressions in `it` with their values. The check evaluates the record's own expressions, so
editing the cases cannot weaken it.
"""

import base64
import dataclasses
import json
import pickle
import warnings
import zlib
from pathlib import Path
from typing import Any

import numpy as np
import stored_cases

import variate


def used(stream: variate.Stream) -> variate.Stream:
    """Leaves it with a spare normal and two running clocks."""
    stream.sample("normal(mean=0, sd=1)", 3, method="polar")
    stream.sample("arrivals(rate=2)", 5)
    stream.sample(stored_cases.EVENTS.strip("'"), 5)
    return stream


def opens_whole(it: Any) -> bool:
    """Whether it can be shown and saved again, and every attribute of its class can be read."""
    names = [field.name for field in dataclasses.fields(it)] if dataclasses.is_dataclass(it) else []
    for name in [*names, *dir(it)]:
        if not name.startswith("_"):
            getattr(it, name)
    page = it._repr_html_() if hasattr(it, "_repr_html_") else "none"
    return bool(page) and repr(pickle.loads(pickle.dumps(it))) == repr(it)


def _evaluate(expression: str, it: Any = None) -> Any:
    names = {"variate": variate, "np": np, "pickle": pickle, "it": it}
    with warnings.catch_warnings(action="ignore"):
        return eval(expression, names | {"used": used, "opens_whole": opens_whole})


def _plain(value: Any) -> Any:
    def convert(value: Any) -> Any:
        if isinstance(value, variate.Distribution):
            return value.spec
        return value.tolist() if isinstance(value, np.ndarray | np.generic) else vars(value)

    return json.loads(json.dumps(value, default=convert))


def write(path: Path) -> None:
    lines = []
    for source, steps in stored_cases.cases(_evaluate):
        it = _evaluate(source)
        packed = base64.b64encode(zlib.compress(pickle.dumps(it, protocol=4))).decode()
        record: dict[str, Any] = {"source": source, "pickle": packed}
        # A twister's state takes pages, and its pickle holds the same fields.
        if isinstance(it, variate.Stream) and len(it.checkpoint()) < 1000:
            record["checkpoint"] = it.checkpoint()
        it = pickle.loads(pickle.dumps(it))
        record["then"] = [(step, _plain(_evaluate(step, it))) for step in steps]
        lines.append(json.dumps(record) + "\n")
    path.write_text("".join(lines), encoding="utf-8")


def _holds(now: Any, then: Any) -> bool:
    """Whether `now` is `then`, but for fields that were added."""
    if isinstance(then, dict) and isinstance(now, dict):
        return all(key in now and _holds(now[key], value) for key, value in then.items())
    if isinstance(then, list) and isinstance(now, list):
        return len(now) == len(then) and all(map(_holds, now, then))
    return bool(now == then or (now != now and then != then))


def breaks(path: Path) -> list[str]:
    """A sentence for each object of the file that no longer opens, or goes on otherwise."""
    problems = []
    for record in map(json.loads, path.read_text(encoding="utf-8").splitlines()):
        record["pickle"] = zlib.decompress(base64.b64decode(record["pickle"]))
        for form, load in (("pickle", pickle.loads), ("checkpoint", variate.Stream.restore)):
            if form not in record:
                continue
            subject, step = f"the {form} of {record['source']}", "opening it"
            try:
                it = load(record[form])
                for step, then in record["then"]:
                    if not _holds(now := _plain(_evaluate(step, it)), then):
                        problems.append(f"{subject}: {step} gives {now!s:.200}, not {then!s:.200}")
                        break
            except Exception as error:
                problems.append(f"{subject}: {step} raises {error!r}")
    return problems
