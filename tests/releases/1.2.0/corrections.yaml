# Every saved value of release 1.2.0 that is now different, with its reason and its new value.
