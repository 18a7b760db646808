"""Plain `openssl`, as a second opinion and to make certificates that our demo would not."""

import os
import subprocess

from orem.edo.crypto.openssl import CONFIGURATION

from . import lacking, program

ATS_OID = "1.3.6.1.4.1.18545.1.2.1.7"
GOST_KEY = ("gost2012_256", "-pkeyopt", "paramset:A")
_CA = """
[ca]
default_ca = trial
[trial]
database = index.txt
new_certs_dir = .
rand_serial = yes
unique_subject = no
default_md = md_gost12_256
default_crl_days = 30
copy_extensions = copy
policy = anything
[anything]
commonName = supplied
"""


def need_gost():
    if subprocess.run([program("openssl"), "engine", "gost"], capture_output=True).returncode:
        lacking("OpenSSL's GOST engine")


def openssl(*arguments, folder=None):
    environment = os.environ | {"OPENSSL_CONF": str(CONFIGURATION)}
    done = subprocess.run(["openssl", *arguments], cwd=folder, env=environment, capture_output=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def authority(keys, *arguments):
    (keys / "ca.cnf").write_text(_CA)
    (keys / "index.txt").touch()
    common = ("-config", "ca.cnf", "-batch", "-cert", "ca.pem", "-keyfile", "ca.key")
    openssl("ca", *common, *arguments, folder=keys)


def reissue(keys, party, oid=ATS_OID, start="20200101", end="20990101", key=GOST_KEY):
    """A new key and certificate, with the OID as its only purpose."""
    openssl(
        "req", "-new", "-newkey", *key, "-noenc", "-keyout", f"{party}.key", "-out", "request",
        "-subj", f"/CN={party}", "-addext", f"extendedKeyUsage={oid}", folder=keys,
    )  # fmt: skip
    dates = ("-startdate", f"{start}000000Z", "-enddate", f"{end}000000Z")
    authority(keys, "-in", "request", "-out", f"{party}.pem", *dates)


def sign_plainly(keys, file, party="ATS"):
    pair = ("-signer", keys / f"{party}.pem", "-inkey", keys / f"{party}.key")
    openssl("cms", "-sign", "-binary", *pair, "-in", file, "-outform", "DER", "-out", f"{file}.sig")


AUTHORITY = ("basicConstraints=critical,CA:TRUE", "keyUsage=keyCertSign,cRLSign")
SIGNER = ("basicConstraints=CA:FALSE", f"extendedKeyUsage={ATS_OID}")


def issue(keys, name, issuer, *extensions, days=365, key=GOST_KEY):
    """Makes `name`.pem and `name`.key, and returns the certificate."""
    openssl(
        "req", "-x509", "-newkey", *key, "-noenc", "-days", str(days), "-subj", f"/CN={name}",
        "-keyout", f"{name}.key", "-out", f"{name}.pem",
        "-CA", f"{issuer}.pem", "-CAkey", f"{issuer}.key",
        *(word for each in extensions for word in ("-addext", each)), folder=keys,
    )  # fmt: skip
    return (keys / f"{name}.pem").read_bytes()
