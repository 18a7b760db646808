"""Invented inputs. Every party and figure in them is made up."""
