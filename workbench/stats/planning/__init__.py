"""Looking ahead: burn-in, retirement, replacement, forecasts and demonstration tests."""
