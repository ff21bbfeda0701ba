"""Everything that plans and judges. No Qt, no SQL, no files."""
