"""`orem enclose` and `orem dispatch`."""

from argparse import Namespace
from collections import Counter
from typing import TYPE_CHECKING

from ...language import tr, tr_plural
from .. import api_exchange as api
from ..terminal import printable, text_table, warn
from ..wording import channel_name
from . import AddParser, add_command, add_keys, add_list, add_own_forms, add_provider

if TYPE_CHECKING:
    from ..exchange.dispatching import Dispatched


def register(add_parser: AddParser) -> None:
    about = tr("add a ready file to a folder, under a catalogue row")
    enclose = add_command(add_parser, "enclose", about, _enclose)
    enclose.add_argument("file", metavar=tr("FILE"))
    enclose.add_argument("--into", required=True, metavar=tr("DIR"))
    enclose.add_argument("--code", required=True, metavar=tr("CODE"), help=tr("the row's ЭДО code"))
    enclose.add_argument("--period", required=True, metavar=tr("PERIOD"))
    enclose.add_argument("--participant", metavar=tr("CODE"), help=tr("who sends or gets it"))

    about = tr("deliver signed documents as the catalogue prescribes")
    dispatch = add_command(add_parser, "dispatch", about, _dispatch)
    dispatch.add_argument("folder", metavar=tr("DIR"))
    dispatch.add_argument("--archive", required=True, metavar=tr("FILE"), help=tr("made if absent"))
    dispatch.add_argument(
        "--smtp", metavar=tr("HOST:PORT"), help=tr("without it, mail goes to the outbox")
    )
    dispatch.add_argument(
        "--smtp-ca", metavar=tr("FILE"), help=tr("the authority of the server's TLS")
    )
    for flag, about in (
        ("--portal", tr("by default, portal beside the archive")),
        ("--outbox", tr("by default, outbox beside the archive")),
        ("--handover", tr("by default, handover beside the archive")),
    ):
        dispatch.add_argument(flag, metavar=tr("FOLDER"), help=about)
    add_list(dispatch, "--address", tr("CODE=EMAIL"), tr("in place of the run's addresses"))
    about = tr("send an older or withdrawn document, as the newest version")
    dispatch.add_argument("--reissue", action="store_true", help=about)
    about = tr("change the folder's archive on purpose, and send all that this one lacks")
    dispatch.add_argument("--new-archive", action="store_true", help=about)
    about = tr("tell the recipients of documents that are no longer due")
    dispatch.add_argument("--tell-withdrawn", action="store_true", help=about)
    about = tr("this party's certificate is right, though it seems another's")
    add_list(dispatch, "--accept-certificate", tr("CODE"), about)
    dispatch.add_argument("--dry-run", action="store_true", help=tr("check all, but write nothing"))

    add_keys(dispatch)
    add_provider(dispatch)
    for parser in (enclose, dispatch):
        add_own_forms(parser)


def _enclose(options: Namespace) -> None:
    entry = api.enclose(
        options.file,
        options.into,
        code=options.code,
        period=options.period,
        participant=options.participant,
        own_forms=options.own_forms,
    )
    print(
        tr(
            "{file}: from {sender} to {recipient}",
            file=entry.path,
            sender=entry.sender,
            recipient=entry.recipient,
        )
    )


def _dispatch(options: Namespace) -> int:
    said: list[str] = []

    def say_at_once(change: str) -> None:
        said.append(change)
        warn([change])

    done = api.dispatch(
        options.folder,
        options.keys,
        options.archive,
        smtp=options.smtp,
        smtp_ca=options.smtp_ca,
        portal=options.portal,
        outbox=options.outbox,
        handover=options.handover,
        ca=options.ca,
        crl=options.crl,
        addresses=options.address,
        reissue=options.reissue,
        dry_run=options.dry_run,
        own_forms=options.own_forms,
        provider=options.provider,
        new_archive=options.new_archive,
        tell_withdrawn=options.tell_withdrawn,
        accept_certificates=options.accept_certificate,
        on_change=say_at_once,
    )
    warn(warning for warning in done.warnings if warning not in said)
    _report(done, options)
    return 1 if done.left else 0


def _report(done: "Dispatched", options: Namespace) -> None:
    if options.dry_run and done.sent:
        rows = [[sent.entry.path, channel_name(sent.channel), sent.target] for sent in done.sent]
        print(text_table([tr("Document"), tr("By"), tr("To")], rows))
    for path in done.withdrawn:
        print(printable(tr("withdrawn: {file}: it was sent, and is no longer due", file=path)))
    if done.told:
        print(_notices(len(done.told), options.dry_run))
    for path, cause in (done.not_for_dispatch | done.left).items():
        print(printable(tr("not sent: {file}: {cause}", file=path, cause=cause)))
    for channel, number in Counter(sent.channel for sent in done.sent).items():
        print(
            tr_plural(
                "{channel}: {count:,} document to {place}",
                "{channel}: {count:,} documents to {place}",
                number,
                channel=channel_name(channel),
                place=done.places.get(channel, options.smtp),
            )
        )
    print(_totals(done, options.dry_run))


def _notices(number: int, is_dry_run: bool) -> str:
    if is_dry_run:
        return tr_plural(
            "{count:,} notice of withdrawal would go",
            "{count:,} notices of withdrawal would go",
            number,
        )
    return tr_plural(
        "{count:,} notice of withdrawal went", "{count:,} notices of withdrawal went", number
    )


def _totals(done: "Dispatched", is_dry_run: bool) -> str:
    sent, earlier, left = len(done.sent), done.earlier, len(done.left)
    if is_dry_run:
        return tr(
            "{sent:,} would be delivered, {earlier:,} delivered earlier, {left:,} left.",
            sent=sent,
            earlier=earlier,
            left=left,
        )
    return tr(
        "{sent:,} delivered, {earlier:,} delivered earlier, {left:,} left.",
        sent=sent,
        earlier=earlier,
        left=left,
    )
