"""The reserve-rate table: editions, the formula, market averages and the outlook."""
