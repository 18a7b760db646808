"""Office's lock files."""


def is_office_lock(name: str) -> bool:
    """Whether it names the file that Word or Excel keeps beside a document while that is open."""
    return name.startswith("~$")
