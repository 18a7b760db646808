"""What a run's page and the workbench call a form."""

from datetime import date

from ...forms.form import Form


def russian_name(form: Form, day: date | None = None) -> str:
    """That of the edition in force on `day`, or else of the latest."""
    return (form.in_force_or_latest(day) if day else form.editions[-1]).russian


def label_of(form: Form, day: date | None = None) -> str:
    """A form's number, or its Russian name in quotes if it has none."""
    return form.number or f"«{russian_name(form, day)}»"
