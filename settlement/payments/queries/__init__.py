"""Reads of payments. A participant sees its own money; the market operator and the bank see everybody's."""
