"""A figure as a PNG file, rendered from its SVG."""

import zlib

# A figure is about 1,000 units wide, so this fills a printed page's width at over 300 dpi.
_PIXELS_PER_UNIT = 2


def png_of(figure: str) -> bytes:
    """The SVG file `figure` as PNG.

    Roboto comes as a package, so text shows on a machine without fonts. The machine's own fonts
    supply the scripts that it lacks.
    """
    import font_roboto
    import resvg_py

    fonts = [font_roboto.font_files[name] for name in ("Roboto", "RobotoBold")]
    return resvg_py.svg_to_bytes(
        figure, zoom=_PIXELS_PER_UNIT, font_files=fonts, sans_serif_family="Roboto"
    )


def png_chunk(kind: bytes, data: bytes = b"") -> bytes:
    """One chunk of a PNG file: its length, kind, data and CRC."""
    return len(data).to_bytes(4) + kind + data + zlib.crc32(kind + data).to_bytes(4)
