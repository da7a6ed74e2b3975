"""What the extremes of Hm0 lead to: single waves, associated periods and contours."""
