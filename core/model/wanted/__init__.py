"""What is wanted, and edited freely: people, sites, visits, series, rotas, travel and settings."""
