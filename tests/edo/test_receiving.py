"""`receive` on mail as other people's programs write it."""

import base64
import io
import zipfile
from email import message_from_bytes, policy
from email.header import Header
from email.message import EmailMessage
from pathlib import Path
from urllib.parse import quote

import pytest

from orem.app import receive, run, sample
from orem.edo.crypto import libcrypto
from orem.edo.mail.messages import read_message
from orem.edo.mail.names import safe_file_name
from support import document, documents, orem
from support.pki import openssl

NAME = "notice.xls"
RUSSIAN = "Уведомление за июль.xls"
PICTURE = b"GIF89a\1\0\1\0\0\0\0,\0\0\0\0\1\0\1\0\0\2\0;"


def letter(files, picture=None, subject=None):
    message = EmailMessage(policy.SMTP)
    if subject:
        message["Subject"] = subject
    message.set_content("<img src='cid:logo'>", subtype="html")
    if picture:
        message.add_related(picture, "image", "gif", cid="<logo>", filename="logo.gif")
    for name, content in files.items():
        if isinstance(content, EmailMessage):
            message.add_attachment(content)
        else:
            message.add_attachment(content, "application", "octet-stream", filename=name)
    return message.as_bytes()


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


class Post:
    """Makes mail with `openssl`, and receives it. If `forges`, it signs other bytes."""

    def __init__(self, originals, folder):
        self.keys, self.folder, self.out = originals / "keys", folder, folder / "got"
        self.notice = document(originals / "signed", form="76").read_bytes()
        self.forges = False

    def cms(self, data, *words):
        (self.folder / "in").write_bytes(data)
        return openssl("cms", "-binary", "-in", self.folder / "in", *words, folder=self.keys)

    def sign(self, data, *flags, form="DER"):
        signed = data[:-1] + bytes([data[-1] ^ 1]) if self.forges else data
        pair = ("-signer", "ATS.pem", "-inkey", "ATS.key")
        return self.cms(signed, "-sign", *pair, "-outform", form, *flags).replace(signed, data)

    def attach(self, data):
        return self.sign(data, "-nodetach")

    def smime(self, text, *flags):
        return self.cms(text, "-sign", "-signer", "ATS.pem", "-inkey", "ATS.key", *flags)

    def encrypt(self, data, form="DER"):
        return self.cms(data, "-encrypt", "-gost89", "-outform", form, "FSKEES00.pem")

    def pair(self, name=NAME):
        return {name: self.notice, f"{name}.sig": self.sign(self.notice)}

    def beside(self, name, signature):
        return letter({NAME: self.notice, name: signature})

    def receive(self, mail):
        (self.folder / "in.eml").write_bytes(mail)
        return receive(self.folder / "in.eml", keys=self.keys, out=self.out)

    def problems(self, mail):
        arrivals = self.receive(mail)
        return {
            a.path.partition("in.eml")[2]: a.verdict.problems[0] for a in arrivals if not a.accepted
        }


@pytest.fixture
def post(originals, tmp_path):
    return Post(originals, tmp_path)


def signed_whole(post, name, content):
    return letter({name: content, f"{name}.sig": post.sign(content)})


def forwarded(mail):
    return letter({"": message_from_bytes(mail, policy=policy.default)})


def forwarded_in_base64(mail):
    return letter({"a": mail}).replace(b"application/octet-stream", b"message/rfc822")


MAILS = {
    "sgn": lambda p: p.beside("NOTICE.XLS.SGN", p.sign(p.notice)),
    "stem": lambda p: p.beside("notice.p7s", p.sign(p.notice)),
    "other name": lambda p: p.beside("signature 1.bin", p.sign(p.notice)),
    "pem": lambda p: p.beside(f"{NAME}.sig", p.sign(p.notice, form="PEM")),
    "base64": lambda p: p.beside(f"{NAME}.sign", base64.encodebytes(p.sign(p.notice))),
    "attached": lambda p: letter({f"{NAME}.p7m": p.attach(p.notice)}),
    "attached by stem": lambda p: letter({"notice.sig": p.attach(p.notice)}),
    "attached and beside": lambda p: p.beside(f"{NAME}.sig", p.attach(p.notice)),
    "sig.enc": lambda p: letter({f"{NAME}.SIG.ENC": p.encrypt(p.attach(p.notice), "PEM")}),
    "enc.sig": lambda p: letter({f"{NAME}.enc.sig": p.attach(p.encrypt(p.notice))}),
    "each encrypted": lambda p: letter({f"{n}.enc": p.encrypt(c) for n, c in p.pair().items()}),
    "signed envelope": lambda p: signed_whole(p, f"{NAME}.p7m", p.encrypt(p.notice)),
    "zip": lambda p: letter({"a.zip": zipped(p.pair(f"../july/{NAME}") | {".DS_Store": b"1"})}),
    "zip.enc": lambda p: letter({"a.zip.enc": p.encrypt(zipped(p.pair()))}),
    "signed zip": lambda p: signed_whole(p, "a.zip", zipped({NAME: p.notice})),
    "logo": lambda p: letter(p.pair(), picture=PICTURE),
    "smime signed": lambda p: p.smime(letter(p.pair())),
    "smime opaque": lambda p: p.smime(letter(p.pair()), "-nodetach"),
    "smime both": lambda p: p.encrypt(p.smime(letter(p.pair()), "-nodetach"), "SMIME"),
    "forwarded": lambda p: forwarded(letter(p.pair(), picture=PICTURE)),
    "forwarded in base64": lambda p: forwarded_in_base64(letter(p.pair())),
    "eml": lambda p: letter({"Fwd.eml": letter(p.pair())}),
}


@pytest.mark.parametrize("case", MAILS)
def test_it_is_accepted_and_its_forged_twin_is_not(case, post):
    post.forges = True
    refused = post.receive(MAILS[case](post))
    assert refused
    assert not any(arrival.accepted for arrival in refused)
    assert not post.out.exists()
    post.forges = False
    assert [arrival.accepted for arrival in post.receive(MAILS[case](post))] == [True]
    assert (post.out / NAME).read_bytes() == post.notice


@pytest.mark.parametrize("flags", [(), ("-nodetach",)])
def test_the_mail_programs_signature_signs_no_document(flags, post):
    mail = post.smime(letter({NAME: post.notice}), *flags)
    assert post.problems(mail) == {f"/{NAME}": "it is not signed"}
    assert list(post.problems(post.smime(post.notice, "-nodetach")).values()) == [
        "it is not signed"
    ]
    assert not post.out.exists()


def test_all_that_is_not_decoration_is_named(post):
    others = {
        "scan.gif": PICTURE,
        "b.sig": post.sign(b"b"),
        "a.zip": zipped({".c.xls": b"c", "d": b"d"}),
    }
    mail = letter(post.pair() | others, picture=post.notice)
    named = {"/scan.gif", "/b.sig", "/a.zip/.c.xls", "/a.zip/d", "/logo.gif"}
    assert set(post.problems(mail)) == named
    assert orem("receive", post.folder / "in.eml", "--keys", post.keys).status == 1


def test_several_documents_of_one_name(post, originals):
    other = document(originals / "signed", code="frsrm025", recipient="RUDAPROM").read_bytes()
    files = post.pair(f"a/{NAME}") | {f"b/{NAME}": other, "b/notice.sig": post.sign(other)}
    assert post.problems(letter({"a.zip": zipped(files)}, subject="frsrm025")) == {}
    saved = [(post.out / name).read_bytes() for name in (NAME, "notice (2).xls")]
    assert saved == [post.notice, other]


def test_a_signature_that_carries_other_bytes_than_the_file_beside_it(post):
    mail = post.beside(f"{NAME}.sig", post.attach(post.notice + b" "))
    assert "changed since signing" in post.problems(mail)[f"/{NAME}"]
    assert not post.out.exists()


def test_a_second_signature_is_kept_beside_the_first(post):
    post.receive(MAILS["pem"](post))
    post.receive(MAILS["attached"](post))
    assert {file.name for file in post.out.iterdir()} == {NAME, f"{NAME}.sig", f"{NAME}.2.sig"}


@pytest.mark.parametrize("code_page", ["cp866", "utf-8"])
def test_russian_names_in_a_zip(code_page, post):
    raw = RUSSIAN.encode(code_page)
    archive = zipped(post.pair("@" * len(raw))).replace(b"@" * len(raw), raw)
    assert post.problems(letter({"a.zip": archive})) == {}
    assert (post.out / RUSSIAN).read_bytes() == post.notice


def test_limits(post):
    archive, mail = zipped(post.pair()), letter(post.pair())
    for _ in range(3):
        archive = zipped({"a.zip": archive})
    for _ in range(13):
        mail = letter({"a.eml": mail})
    large = zipped({"a": bytes(20 * 2**20)})
    for refused in (letter({"a.zip": archive}), mail, letter({"a.zip": large, "b.zip": large})):
        (problem,) = set(post.problems(refused).values())
        assert "limit" in problem
    assert not post.out.exists()


def test_a_form_with_a_derived_row(post, originals):
    entry = next(each for each in documents(originals / "signed") if each["form"] == "74")
    content = (originals / "signed" / entry["path"]).read_bytes()
    subject = "_".join(filter(None, ("derived-74", entry["variant"])))
    files = {NAME: content, f"{NAME}.sig": post.sign(content)}
    assert post.problems(letter(files, subject=subject)) == {}
    assert post.problems(letter({NAME: content}, subject=subject)) == {
        f"/{NAME}": "it is not signed"
    }
    problem = post.problems(letter(post.pair(), subject=subject))[f"/{NAME}"]
    assert problem == f"it is sent as {subject}, but is form 76"


def test_form_108_needs_no_signature_but_a_wrong_one_is_refused(post, tmp_path):
    sample(tmp_path / "input", kind="applications")
    run(tmp_path / "input", tmp_path / "out")
    paths = [document(tmp_path / "out", variant=variant) for variant in ("letter", "registry")]
    files = {path.name: path.read_bytes() for path in paths}
    assert post.problems(letter(files)) == {}
    assert {file.name: file.read_bytes() for file in post.out.iterdir()} == files
    wrong = {f"{paths[1].name}.sig": post.sign(b"other")}
    assert list(post.problems(letter(files | wrong))) == [f"/{paths[1].name}"]


def test_a_provider_does_all_the_cryptography(post, monkeypatch):
    monkeypatch.setattr(libcrypto, "library", lambda: pytest.fail("libcrypto was loaded"))
    provider = Path(libcrypto.__file__).with_name("providers") / "openssl.toml"
    mail = post.folder / "in.eml"
    for forges, status in ((True, 1), (False, 0)):
        post.forges = forges
        mail.write_bytes(MAILS["sig.enc"](post))
        said = orem("receive", mail, "--keys", post.keys, "--provider", provider, "--out", post.out)
        assert (said.status, post.out.exists()) == (status, status == 0)


def name_in(parameter):
    mail = b"Content-Disposition: attachment; " + parameter + b"\r\n\r\ncontent"
    return read_message(mail).parts[0].name


@pytest.mark.parametrize("charset", ["utf-8", "cp1251", "koi8-r", "cp866"])
@pytest.mark.parametrize("name", [RUSSIAN, "Реестр штрафов.xls", "АКТ СВЕРКИ.xls", "счет.xls"])
def test_a_name_in_any_spelling(name, charset):
    raw = name.encode(charset)
    words = Header(raw, charset, maxlinelen=40).encode(linesep="\r\n").encode()
    for parameter in (
        b'filename="' + raw + b'"',
        b"filename=" + raw,
        b'filename="' + words + b'"',
        f"filename*0*={charset}''{quote(raw[:3])};\r\n filename*1*={quote(raw[3:])}".encode(),
    ):
        assert name_in(parameter) == name


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("C:\\Users\\a.xls", "a.xls"),
        ("..", "attachment"),
        ("con.xls", "_con.xls"),
        ("LPT1 .a.xls", "_LPT1 .a.xls"),
        ("contract.xls. ", "contract.xls"),
        ("a.xls:b", "a.xls_b"),
        ("a\u202eslx.exe", "a_slx.exe"),
        ("я" * 300 + ".xls", "я" * 108 + ".xls"),
    ],
)
def test_a_name_is_made_safe(name, safe):
    assert safe_file_name(name) == safe
