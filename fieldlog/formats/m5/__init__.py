"""Zeiss and Trimble M5 and REC 500, from total stations and DiNi levels: read only."""

from fieldlog.formats.description import Format, Reader, Signature

_REC_500 = r"^[ \d]{6}\d (?:Start-Line|Zugbeginn|.{27} (?:R[bfz]|L[rvz]|[DEYX] |Hz) +-?\d+\.\d)"

FORMAT = Format(
    name="m5",
    title="Zeiss and Trimble M5",
    detect=Signature(
        "a Zeiss or Trimble M5 or REC 500 file",
        rf"^For[ _]M5\||{_REC_500}",
        priority=-1,  # REC 500 has no header.
    ),
    read=Reader("fieldlog.formats.m5.read:read_m5", judges_encoding=True),
)
