"""`fetch erddap`: downloading what a station lacks of a tabledap data set."""
