"""The non-price zones (НЦЗ): ЦФР's payment scheme (Регламент 16, прил. 56)."""
