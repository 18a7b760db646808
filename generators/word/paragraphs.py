"""A paragraph of a Word template."""

from html import escape

from ...forms.layout import blanks


def paragraph(text: str, style: str = "Normal", keep_with_next: bool = False) -> str:
    """The `w:p` element for text in a named style."""
    keep = "<w:keepNext/>" if keep_with_next else ""
    escaped = escape(text, quote=False)
    run = f'<w:r><w:t xml:space="preserve">{escaped}</w:t></w:r>' if text else ""
    return f'<w:p><w:pPr><w:pStyle w:val="{style}"/>{keep}</w:pPr>{run}</w:p>'


def with_tags(wording: str, prefix: str = "") -> str:
    """The wording with each `{field}` turned into Jinja's `{{ field }}`, after the prefix."""
    return wording.format_map({name: "{{ " + prefix + name + " }}" for name in blanks(wording)})
