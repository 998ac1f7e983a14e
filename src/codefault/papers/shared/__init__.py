"""What several papers use. A rule reruns with all it imports, so each module has one purpose."""
