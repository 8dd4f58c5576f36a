"""Section 14, Bearings (AASHTO-based). Its limits are in kip and inch, and are converted to SI."""
