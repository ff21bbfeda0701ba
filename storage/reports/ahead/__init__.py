"""Looking ahead: the month, territories, hubs, what-ifs and stress tests."""
