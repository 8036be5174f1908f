"""What every app builds its pages and routes from: charts, downloads, forms, number formats."""
