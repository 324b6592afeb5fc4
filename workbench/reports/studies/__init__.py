"""What the window and the report say of the failure rate, a warranty chart, the plans, a comparison and a system."""
