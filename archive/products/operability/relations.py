"""What `operability` computes."""

from archive.store.schema.area import REAL, TEXT, Area, column, month_column, unique_in_source

AREA = Area(62, "operability")

AREA.results(
    "operability",
    "The chance that all limits of an operation hold for long enough, and the wait for that.",
    column("name", TEXT, "The operation's name; default if it was given none."),
    month_column("The calendar month of the start in UTC, 1 to 12; NULL for all."),
    column(
        "probability",
        REAL,
        "That a window is open from a moment picked at random, from 0 to 1. NULL where too little "
        "was observed.",
        null=True,
    ),
    *(
        column(
            f"wait_p{percent}",
            REAL,
            f"The wait for a window to open that {percent}% of such moments stay within, in hours; "
            "0 if it is open. NULL where too few waits were seen to end.",
            null=True,
        )
        for percent in (10, 50, 90)
    ),
    column("mean_wait_hours", REAL, "The mean of that wait, in hours.", null=True),
    column("duration_hours", REAL, "The length of the window, in hours."),
    column("limits", TEXT, "The limits in words, with their levels and sources."),
    column(
        "observed_hours",
        REAL,
        "The hours of starts after which every variable was observed for the whole window.",
    ),
    unique_in_source("name", "month"),
)
