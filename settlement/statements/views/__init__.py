"""Settlement's pages: a statement, the way from its lines to their formulas, and the operator's runs."""
