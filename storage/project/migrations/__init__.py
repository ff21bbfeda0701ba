"""Alembic migrations, numbered in order. docs/architecture.md tells how to add one."""
