"""Days, times and lengths as people write them. Rules name periods in these words, as files do."""
