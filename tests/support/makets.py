"""Messages of макет 80020, and archives of them."""

import io
import zipfile


def periods(value, without=()):
    """A day of half-hours, each on a line of its own."""
    times = [f"{half // 2 % 24:02}{half % 2 * 30:02}" for half in range(49)]
    return "".join(
        f'<period start="{times[i]}" end="{times[i + 1]}"><value>{value}</value></period>\n'
        for i in range(48)
        if times[i] not in without
    )


def area(values, zone=None, channel="01", without=()):
    """`values` has each measuring point's kWh in every half-hour."""
    points = "".join(
        f'<measuringpoint code="{code}" name="Ввод"><measuringchannel code="{channel}">\n'
        f"{periods(value, without)}</measuringchannel></measuringpoint>"
        for code, value in values.items()
    )
    attribute = f' timezone="{zone}"' if zone else ""
    return f"<area{attribute}>{points}</area>"


def message(*areas, day="20240301", number=9, sender="9900000017", stamp="20240402080000"):
    """Its first period is on line 3."""
    return (
        '<?xml version="1.0" encoding="windows-1251"?>\n'
        f'<message class="80020" version="2" number="{number}">'
        f"<datetime><timestamp>{stamp}</timestamp><day>{day}</day></datetime>"
        f"<sender><inn>{sender}</inn></sender>{''.join(areas)}</message>"
    ).encode("cp1251")


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def write_files(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


DAY_1 = message(area({"A": 100}))
DAY_2 = message(area({"A": 150}), day="20240302", number=11)
