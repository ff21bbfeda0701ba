"""Looking back: where each visit stands, time sheets, and the figures of past weeks."""
