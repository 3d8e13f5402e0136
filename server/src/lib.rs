//! A self-hosted course on database transactions for 1C and Bitrix developers.
