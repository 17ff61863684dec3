"""Terms, and the theories that give them their meaning."""
