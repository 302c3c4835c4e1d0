"""Reactive power, black start and regional capacity leasing."""
