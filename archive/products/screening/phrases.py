"""What the warnings share: their dates, and the command that leaves a period out."""

import numpy as np

from archive.products.screening.origins import whole_file
from archive.products.screening.record import Record


def leave_out(record: Record, first: int, last: int, reason: str) -> str:
    flag = record.flag_command(record.time[first], record.time[last], "fail", "--reason", reason)
    is_all = last - first + 1 == len(record.time)
    text = f"To leave {'the whole record' if is_all else 'that period'} out, run {flag}."
    if file := whole_file(record, first, last):
        text += f" It is all of {file[1]}, which `metocean file remove {file[0]}` takes out."
    return text


def dates(record: Record, first: int, last: int) -> str:
    return f"from {day(record.time[first])} to {day(record.time[last])}"


def day(time: np.datetime64) -> str:
    return str(time.astype("M8[D]"))
