"""Where the market's notices lead."""

ORDERS_PAGE = "/day-ahead/orders/?day={day}"
CONFIRMATIONS_PAGE = "/day-ahead/confirmations/?day={day}"
RESULTS_PAGE = "/day-ahead/results/?day={day}"
