"""IRC:83-2014 Part IV: spherical and cylindrical bearings."""
