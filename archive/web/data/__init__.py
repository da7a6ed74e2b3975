"""The routes for programs: rows as JSON or CSV, and their OpenAPI description."""
