"""What the window and the report say of the failure rate, the plan, a comparison and a system."""
