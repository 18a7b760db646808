"""What a run's page and the workbench call a form."""

from datetime import date

from ...forms.form import Form


def russian_name(form: Form, day: date | None = None) -> str:
    """That of the edition in force on `day`, or else of the latest."""
    in_force = form.in_force(day) if day else None
    return (in_force or form.editions[-1]).russian


def label_of(form: Form, day: date | None = None) -> str:
    """A form's number, or its Russian name in quotes if it has none."""
    return form.number or f"«{russian_name(form, day)}»"
