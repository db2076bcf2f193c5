"""What each chart shows. These modules do not import matplotlib, so describing a chart costs nothing."""
