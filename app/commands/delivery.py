"""`orem enclose` and `orem dispatch`."""

from argparse import Namespace
from collections import Counter

from .. import api_exchange as api
from ..terminal import count, printable, text_table, warn
from . import AddParser, add_command, add_keys, add_list, add_own_forms, add_provider


def register(add_parser: AddParser) -> None:
    about = "add a ready file to a folder, under a catalogue row"
    enclose = add_command(add_parser, "enclose", about, _enclose)
    enclose.add_argument("file", metavar="FILE")
    enclose.add_argument("--into", required=True, metavar="DIR")
    enclose.add_argument("--code", required=True, help="the row's ЭДО code")
    enclose.add_argument("--period", required=True)
    enclose.add_argument("--participant", metavar="CODE", help="who sends or gets it")

    about = "deliver signed documents as the catalogue prescribes"
    dispatch = add_command(add_parser, "dispatch", about, _dispatch)
    dispatch.add_argument("folder", metavar="DIR")
    dispatch.add_argument("--archive", required=True, metavar="FILE", help="made if absent")
    dispatch.add_argument("--smtp", metavar="HOST:PORT", help="without it, mail goes to the outbox")
    dispatch.add_argument("--smtp-ca", metavar="FILE", help="the authority of the server's TLS")
    for place in ("portal", "outbox", "handover"):
        about = f"by default, {place} beside the archive"
        dispatch.add_argument(f"--{place}", metavar="FOLDER", help=about)
    add_list(dispatch, "--address", "CODE=EMAIL", "in place of the run's addresses")
    about = "send an older or withdrawn document, as the newest version"
    dispatch.add_argument("--reissue", action="store_true", help=about)
    about = "change the folder's archive on purpose, and send all that this one lacks"
    dispatch.add_argument("--new-archive", action="store_true", help=about)
    about = "tell the recipients of documents that are no longer due"
    dispatch.add_argument("--tell-withdrawn", action="store_true", help=about)
    about = "this party's certificate is right, though it seems another's"
    add_list(dispatch, "--accept-certificate", "CODE", about)
    dispatch.add_argument("--dry-run", action="store_true", help="check all, but write nothing")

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
    print(f"{entry.path}: from {entry.sender} to {entry.recipient}")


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
    if options.dry_run and done.sent:
        rows = [[sent.entry.path, sent.channel, sent.target] for sent in done.sent]
        print(text_table(["Document", "By", "To"], rows))
    for path in done.withdrawn:
        print(printable(f"withdrawn: {path}: it was sent, and is no longer due"))
    if done.told:
        verb = "would go" if options.dry_run else "went"
        print(f"{count(len(done.told), 'notice')} of withdrawal {verb}")
    for path, cause in (done.not_for_dispatch | done.left).items():
        print(printable(f"not sent: {path}: {cause}"))
    for channel, number in Counter(sent.channel for sent in done.sent).items():
        print(f"{channel}: {count(number, 'document')} to {done.places.get(channel, options.smtp)}")
    print(
        f"{len(done.sent):,} {'would be delivered' if options.dry_run else 'delivered'},"
        f" {done.earlier:,} delivered earlier, {len(done.left):,} left."
    )
    return 1 if done.left else 0
