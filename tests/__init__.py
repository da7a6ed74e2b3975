"""A package, since mikecore installs one of this name that would else be found first."""
