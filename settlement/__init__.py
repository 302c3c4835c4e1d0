"""From meter readings and trades to statements, invoices and collateral."""
