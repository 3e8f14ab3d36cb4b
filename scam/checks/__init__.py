"""Checks that an engineer makes with a pushover, or beside one."""
