"""Zeiss and Trimble M5 and REC 500 files, from total stations and from DiNi levels."""
