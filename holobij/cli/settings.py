"""Settings that several commands share."""

TAKES_NEGATIVES = {"ignore_unknown_options": True}  # so that -5 or -y + z is read as an argument
