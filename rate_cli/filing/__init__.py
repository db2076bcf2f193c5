"""What is asked of a priced product: durations, its rate, the rules, illustrations and comparisons."""
