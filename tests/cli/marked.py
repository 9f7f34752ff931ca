"""A picture whose parts tell how it was turned, cropped and converted. testdata/heif holds it."""

from PIL import Image, ImageCms


def marked(size=(128, 192), alpha=False):
    width, height = size
    picture = Image.new("RGBA", size, (0, 200, 0, 255))
    picture.paste((200, 40, 30, 255), (0, 0, width // 2, height // 3))
    picture.paste((40, 60, 220, 255), (width // 2, 0, width, height // 3))
    picture.paste((128, 128, 128, 255), (0, height * 2 // 3, width // 2, height))
    if not alpha:
        return picture.convert("RGB")
    picture.paste((0, 200, 0, 160), (width // 2, height // 3, width, height))
    picture.paste((255, 0, 255, 0), (width // 2, height * 2 // 3, width, height))
    return picture


def swapping_profile():
    """An ICC profile that is sRGB's, with red and green changing places."""
    profile = bytearray(ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes())
    red, green = profile.index(b"rXYZ"), profile.index(b"gXYZ")
    profile[red], profile[green] = profile[green], profile[red]
    return bytes(profile)
