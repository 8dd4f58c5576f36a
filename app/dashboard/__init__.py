"""The pages and routes that show the fleet: what needs attention, and each bridge, bearing and finding."""
