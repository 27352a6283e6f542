"""The approved test conditions that a vessel file lists, with their results as the booklet prints them."""

from typing import Annotated, Literal

from pydantic import Field

from stabcheck.inputs.texts.schema import Entry, FileName, Number, Text, Word


class ReadOutEntry(Entry):
    """One of her read-out points, by its frame or its place, with the figures in her manual's signs and units."""

    frame: Text | None = None
    x_m: Number | None = None
    shear_kn: Text | None = None
    shear_mn: Text | None = None
    shear_t: Text | None = None
    moment_knm: Text | None = None
    moment_mnm: Text | None = None
    moment_tm: Text | None = None


class TestConditionEntry(Entry):
    """Figures stay text here, since the digits that a booklet prints tell how it rounded."""

    file: FileName
    results: dict[str, Text] = Field(min_length=1)
    gz_m: dict[str, Text] = Field(default_factory=dict)
    strength: list[ReadOutEntry] = Field(default_factory=list)


class TestConditionsEntry(Entry):
    tolerances: Annotated[Literal["imo", "class"], Word] = "imo"
    conditions: list[TestConditionEntry] = Field(min_length=1)
    moment_positive: Annotated[Literal["hogging", "sagging"], Word] = "hogging"
