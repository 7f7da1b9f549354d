"""One number of a text running from one value to another: the texts on the way, and their frames for an export."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from explorer.editing.presenter import Frame, FrameRequest, Presenter
from explorer.editing.scrubbing import has_mistake, power_of_ten_below, step_of
from explorer.engine.control import Monitor, report_progress
from explorer.export.figure import ExportOptions, ExportStep, diagrams_of
from explorer.export.page_text import PageText, Paragraph
from explorer.formats.errors import InputError
from explorer.formats.ofc.formatting import write_number
from explorer.formats.ofc.literals import WrittenNumber, with_value
from explorer.walkthrough.formulas import formula_around, parts_of

_MAX_STEPS = 60
_MAX_FORMULAS_STATED = 16


@dataclass(frozen=True)
class Animation:
    """A number of a text, and the values between which it runs. Raises `InputError` if it cannot."""

    text: str
    number: WrittenNumber
    first: Fraction
    last: Fraction

    def __post_init__(self) -> None:
        if self.first == self.last:
            raise InputError("The two values are the same.", "Change one of them.")
        for end in (self.first, self.last):
            if (limit := self.number.clamped(end)) != end:
                raise InputError(f"This end of the interval cannot pass its other end, {write_number(limit)}.")

    @classmethod
    def around(cls, text: str, number: WrittenNumber) -> "Animation":
        """Return the animation from about half a number's value to one and a half times it, within its interval."""
        step = step_of(number)
        reach = step * max(1, round(abs(number.value) / 2 / step))
        return cls(text, number, number.clamped(number.value - reach), number.clamped(number.value + reach))

    @cached_property
    def step(self) -> Fraction:
        """The distance between two values, which is 1, 2 or 5 times a power of ten."""
        least = abs(self.last - self.first) / _MAX_STEPS
        return next(step for factor in (1, 2, 5, 10) if (step := factor * power_of_ten_below(least)) >= least)

    @cached_property
    def values(self) -> tuple[Fraction, ...]:
        """The two ends and the round values between them, except those that make a mistake, as a divisor 0 does."""
        low, high = sorted((self.first, self.last))
        between = (count * self.step for count in range(math.ceil(low / self.step), math.floor(high / self.step) + 1))
        ordered = sorted({low, *between, high}, reverse=self.last < self.first)
        return tuple(value for value in ordered if not has_mistake(self.text_at(value)))

    def text_at(self, value: Fraction) -> str:
        unit = min(self.number.unit, power_of_ten_below(self.step))
        return with_value(self.text, self.number._replace(is_fraction=False), value, unit)


def frames_of_animation(animation: Animation, request: FrameRequest, values: Sequence[Fraction] = ()) -> list[Frame]:
    """Analyse the text at these values, or at all, as `request` asks. It reports progress and can be cancelled."""
    presenter, frames = Presenter(), []
    values = values or animation.values
    for count, value in enumerate(values, 1):
        report_progress(f"frame {count} of {len(values)}")
        query = replace(request.query, text=animation.text_at(value))
        frame = presenter.render(replace(request, query=query, tab="", accepts_coarse=False), Monitor())
        if isinstance(frame, Frame) and frame.error is None:
            frames.append(frame)
    return frames


def export_steps(
    animation: Animation, frames: Sequence[Frame], options: ExportOptions, is_at_verdict: bool
) -> list[ExportStep]:
    """Return each frame's plots, with the changing formula as their heading, and the problem and verdict below.

    The plots are those of the verdict's step, or else of the step that the frames were made for.
    """
    steps: list[ExportStep] = []
    for frame in frames:
        report_progress(f"plots {len(steps) + 1} of {len(frames)}")
        walkthrough = frame.walkthrough
        page = walkthrough.page(len(walkthrough.step_names) - 1, options.selection) if is_at_verdict else frame.page
        words = PageText.of(
            replace(page, narration=(), remarks=()), frame.problem.title, page.verdict or walkthrough.verdict
        )
        heading = formula_around(frame.text, animation.number.span[0])
        words = words._replace(heading=heading, paragraphs=(*_statement(frame), *words.paragraphs))
        steps.append(ExportStep(diagrams_of(page, options), words))
    return steps


def _statement(frame: Frame) -> list[Paragraph]:
    parts = parts_of(frame.text, frame.problem, frame.outline)
    if sum(len(part.formulas) for part in parts) > _MAX_FORMULAS_STATED:
        return []
    return [
        Paragraph(f"{part.heading} {';  '.join(formula.text for formula in part.formulas)}", part.role)
        for part in parts
    ]
