"""The approved test conditions that a vessel file lists, with their results as the booklet prints them."""

from typing import Annotated, Literal

from pydantic import Field

from stabcheck.inputs.texts.schema import Entry, FileName, Text, Word


class TestConditionEntry(Entry):
    """Figures stay text here, since the digits that a booklet prints tell how it rounded."""

    file: FileName
    results: dict[str, Text] = Field(min_length=1)
    gz_m: dict[str, Text] = Field(default_factory=dict)


class TestConditionsEntry(Entry):
    tolerances: Annotated[Literal["imo", "class"], Word] = "imo"
    conditions: list[TestConditionEntry] = Field(min_length=1)
