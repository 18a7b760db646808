"""Words that several commands and summaries print."""

from ..language import Text, tr, tr_plural


def documents_counted(number: int) -> Text:
    return tr_plural("{count:,} document", "{count:,} documents", number)


def files_written(number: int, folder: str) -> Text:
    return tr_plural(
        "Wrote {count:,} file to {folder}",
        "Wrote {count:,} files to {folder}",
        number,
        folder=folder,
    )


def named(code: str, *names: Text) -> str:
    """The one of `names` whose English is `code`. An unknown code stays as it is."""
    return next((name for name in names if name.english == code), code)


def channel_name(channel: str) -> str:
    return named(
        channel,
        tr("smtp", sense="channel"),
        tr("outbox", sense="channel"),
        tr("portal", sense="channel"),
        tr("handover", sense="channel"),
    )
