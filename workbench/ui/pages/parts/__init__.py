"""What the pages of the failure rate, the plan and the studies share."""
